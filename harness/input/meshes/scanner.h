/* Goes through the text of an OBJ or a PLY file word by word, and line by line. */
#ifndef HARNESS_INPUT_MESHES_SCANNER_H
#define HARNESS_INPUT_MESHES_SCANNER_H

#include "harness/input/meshes/readers.h"

typedef struct Scanner {
    const MeshFile *file;
    const char *at; /* NULL if the text could not be decoded, which has been said */
    int line;
    const char *word;
    int length;
} Scanner;

/* For the first so many bytes of the file. */
Scanner scanner_create(const MeshFile *file, size_t size_bytes);

/* False at the end of the line, or at a comment. */
bool scan_word(Scanner *scanner);
void scan_line(Scanner *scanner);
bool scanned_is(const Scanner *scanner, const char *word);

/* Whether the word is a finite number. It takes a decimal comma, as exporters write it in some
 * locales. */
bool scanned_number(const Scanner *scanner, double *number);

/* Each adds a problem at the present line, and returns false. */
bool scan_problem(const Scanner *scanner, const char *format, ...) PRINTF_LIKE(2);
bool scan_no_number(const Scanner *scanner);

#endif
