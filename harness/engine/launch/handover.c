#include "harness/engine/launch/handover.h"

#include "base/text.h"
#include "harness/io/descriptor.h"
#include "harness/io/system/executable.h"
#include "harness/io/system/variables.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The message is its size, then entries: one of these letters, KEY=VALUE and a NUL. */
typedef enum Need {
    NEED_ALWAYS = 'a',
    NEED_AFTER_RESET = 'r',
} Need;

static const char marker[] = "SM4BENCH_WRAPPED";

void handover_mark(void)
{
    setenv(marker, "1", true);
}

static void add_entry(Text *message, Need need, const char *assignment)
{
    text_add_char(message, (char)need);
    text_add_bytes(message, assignment, strlen(assignment) + 1);
}

void handover_send(int socket, Names variables)
{
    Arena scratch = {0};
    Text message = {0};

    for (int i = 0; i < variables.count; i++)
        add_entry(&message, NEED_ALWAYS, variables.items[i]);
    for (char **entry = environ; *entry; entry++) {
        if (variable_steers_driver(*entry) && variable_value(*entry) &&
            !place_variable_named(variable_name(&scratch, *entry)))
            add_entry(&message, NEED_AFTER_RESET, *entry);
    }

    /* If the worker has gone, the wait for its answer finds out how. */
    const uint64_t size_bytes = message.length;
    descriptor_write(socket, &size_bytes, sizeof size_bytes);
    descriptor_write(socket, message.data, message.length);
    text_free(&message);
    arena_free(&scratch);
}

_Noreturn static void give_up(const char *cause)
{
    fprintf(stderr, "sm4bench: a worker cannot get its variables past the wrapper: %s\n", cause);
    _exit(EXIT_FAILURE);
}

/* What follows has to stay in the stream, for the program that takes this one's place. */
static void read_exactly(void *buffer, size_t size_bytes)
{
    if (!descriptor_read(STDIN_FILENO, buffer, size_bytes))
        give_up("it does not pass standard input on");
}

/* Returns whether the variable had to be changed. */
static bool restore(Arena *arena, const char *name, const char *wanted)
{
    const char *present = getenv(name);
    const bool is_list = place_variable_named(name) || text_equal(name, "GLIBC_TUNABLES");

    if (text_equal(present, wanted))
        return false;
    if (!present || !*present || !is_list)
        return setenv(name, wanted, true) == 0;
    if (!*wanted ||
        strstr(arena_printf(arena, ":%s:", present), arena_printf(arena, ":%s:", wanted)))
        return false;
    return setenv(name, arena_printf(arena, "%s:%s", wanted, present), true) == 0;
}

void handover_receive(const char *program)
{
    const bool was_reset = !getenv(marker);
    Arena scratch = {0};
    uint64_t size_bytes = 0;
    bool changed = false;

    read_exactly(&size_bytes, sizeof size_bytes);
    if (size_bytes > (uint64_t)sysconf(_SC_ARG_MAX))
        give_up("it changes what is on standard input");

    char *message = arena_alloc(&scratch, size_bytes + 1, 1);
    read_exactly(message, size_bytes);

    for (const char *entry = message; *entry; entry += strlen(entry) + 1) {
        const char *name = variable_name(&scratch, entry + 1);
        const char *value = variable_value(entry + 1);

        if (value && (*entry == NEED_ALWAYS || (was_reset && !getenv(name))))
            changed |= restore(&scratch, name, value);
    }

    arena_free(&scratch);
    if (!changed)
        return;

    executable_restart_worker(program);
    give_up(strerror(errno));
}
