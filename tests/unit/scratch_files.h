/* A folder of its own for a test that writes files. */
#ifndef TESTS_UNIT_SCRATCH_FILES_H
#define TESTS_UNIT_SCRATCH_FILES_H

#include "harness/io/file.h"
#include "tests/unit/support.h"

extern const char *folder;

int make_folder(void **state);

#define RUN_IN_FOLDER(name) cmocka_unit_test_setup_teardown(name, make_folder, clean_up)

/* Both return the file's path. */
const char *put_bytes(const char *name, const void *data, size_t size_bytes);
const char *put(const char *name, const char *text);

#endif
