/* A scenario file, checked and settled. */
#ifndef HARNESS_INPUT_SCENARIO_SCENARIO_H
#define HARNESS_INPUT_SCENARIO_SCENARIO_H

#include "harness/input/scenario/outline.h"
#include "harness/input/scenario/sweep.h"

enum {
    MAX_SCENARIO_BYTES = MEBIBYTE
};

/* Cases that differ only in the keys `across` have to draw the same picture. */
typedef struct SamePicture {
    bool wanted;
    Names across;
    int levels;   /* of 255, by which a channel may differ */
    double share; /* of the pixels, which may differ by more */
} SamePicture;

typedef struct Scenario {
    Document document;  /* its root, with name and published figures filled in, goes in results */
    const char *folder; /* that its files are named from */
    const Workload *workload;
    Sweep sweep;
    Outline outline;
    SamePicture same_picture;
    Names presets; /* that the file offers */
} Scenario;

extern const char *const scenario_keys[], *const same_picture_keys[];

/* The arena owns the scenario. NULL if the text has any problem. */
Scenario *scenario_parse(Arena *arena, Registry registry, const char *path, const char *text,
                         Problems *problems);

typedef struct Scenarios {
    Scenario **items;
    int count;
} Scenarios;

/* Each argument is a file, a folder of them, or a built-in name; those without problems are
 * returned. */
Scenarios scenarios_load(Arena *arena, Registry registry, Names arguments, Problems *problems);

/* Adds one that measures a live program, in the current folder. */
void scenarios_add_program(Arena *arena, Registry registry, Scenarios *scenarios, Names words,
                           Problems *problems);

/* The same scenarios with a preset applied. One that lacks it stays as it is. */
Scenarios scenarios_with_preset(Arena *arena, Scenarios scenarios, const char *preset,
                                Problems *problems);

/* The names of the presets that any of them has. */
Names scenarios_presets(Arena *arena, Scenarios scenarios);

/* "sm4/grid" and so on. */
Names builtin_scenario_names(Arena *arena);
Scenario *builtin_scenario(Arena *arena, Registry registry, const char *name, Problems *problems);

#endif
