/* sm4bench with one workload, `memoist`, that tells how each of its processes came by a memo.
 *
 * MEMOIST_LOG gets a line for each: the input, "built" or "recalled", the frames drawn before
 * timing, and the bytes of the heap that recalling or building took. */
#include "base/memo.h"
#include "bench/check/expect.h"
#include "bench/gl/target.h"
#include "harness/program.h"

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    FRAME_MS = 40
};

typedef struct Memoist {
    int input;
    int rival;
    int megabytes;

    uint32_t *words;
    bool recalled;
    size_t heap_bytes;
    int frames;
    bool logged;
} Memoist;

/* 0 if the C library does not say. */
static size_t heap_used_bytes(void)
{
#if defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 33)
    const struct mallinfo2 usage = mallinfo2();
    return usage.uordblks + usage.hblkhd;
#else
    return 0;
#endif
}

static const Param params[] = {
    {PARAM(Memoist, input, PARAM_INT), .max = 100, .help = "that the memo depends on"},
    {PARAM(Memoist, rival, PARAM_INT), .max = 100, .help = "only tells cases apart"},
    {PARAM(Memoist, megabytes, PARAM_INT), .initial = 3, .min = 1, .max = 100,
     .help = "of the memo"},
    {0},
};

static size_t word_count(const Memoist *memoist)
{
    return ((size_t)memoist->megabytes << 20) / sizeof *memoist->words;
}

static uint32_t word_at(const Memoist *memoist, size_t index)
{
    return (uint32_t)index * 2654435761u + memoist->input;
}

static void setup(void *state, Stage *stage)
{
    Memoist *memoist = state;

    stage->work = (Work){"naps", 1};
    memoist->words = arena_alloc(stage->arena, word_count(memoist), sizeof *memoist->words);

    const size_t used_bytes = heap_used_bytes();
    Memo memo = memo_for("words", memoist->words, word_count(memoist) * sizeof *memoist->words);

    MEMO_DEPENDS_ON(&memo, memoist->input);
    memoist->recalled = memo_recall(&memo);
    if (!memoist->recalled) {
        for (size_t i = 0; i < word_count(memoist); i++)
            memoist->words[i] = word_at(memoist, i);
        memo_keep(&memo);
    }
    memoist->heap_bytes = heap_used_bytes() - used_bytes;
}

static void frame(void *state, const Stage *stage, int number)
{
    Memoist *memoist = state;
    (void)number;

    memoist->frames++;
    screen_bind(stage);
    glClear(GL_COLOR_BUFFER_BIT);
    usleep(1000 * FRAME_MS);
}

static void check(void *state, Stage *stage, const Evidence *evidence)
{
    const Memoist *memoist = state;
    Tally words = {0};
    (void)evidence;

    for (size_t i = 0; i < word_count(memoist); i++)
        tally_add(&words, memoist->words[i] == word_at(memoist, i));
    expect_tally(stage, "words", words, 0);
}

static void wipe(void *state, const Stage *stage)
{
    Memoist *memoist = state;
    const char *path = getenv("MEMOIST_LOG");
    FILE *log = path && !memoist->logged ? fopen(path, "a") : NULL;
    (void)stage;

    memoist->logged = true;
    if (log) {
        fprintf(log, "%d %s %d %zu\n", memoist->input, memoist->recalled ? "recalled" : "built",
                memoist->frames, memoist->heap_bytes);
        fclose(log);
    }
}

int main(int argc, char **argv)
{
    static const Workload memoist = {
        .name = "memoist",
        .summary = "Recalls a memo, or builds it",
        .proof = "every word of the memo",
        .revision = 1,
        .params = params,
        .state_bytes = sizeof(Memoist),
        .setup = setup,
        .frame = frame,
        .check = check,
        .wipe = wipe,
    };
    static const Workload *const registry[] = {&memoist, NULL};

    return program_main(argc, argv, registry);
}
