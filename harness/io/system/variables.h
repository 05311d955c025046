/* The environment variables that choose and steer a driver. This header needs no GL. */
#ifndef HARNESS_IO_SYSTEM_VARIABLES_H
#define HARNESS_IO_SYSTEM_VARIABLES_H

#include "base/names.h"

/* Whether KEY=VALUE may change what a driver does. */
bool variable_steers_driver(const char *assignment);

/* Whether it only says where a driver's shader cache lies, which workers choose for themselves. */
bool variable_places_cache(const char *assignment);

/* The two parts of KEY=VALUE. The value is NULL if there is no "=". */
const char *variable_name(Arena *arena, const char *assignment);
const char *variable_value(const char *assignment);

/* The value of the last assignment to `name`, or NULL. */
const char *variables_find(Names assignments, const char *name);

/* The same, or else this process's own. */
const char *variable_in_force(Names assignments, const char *name);

typedef enum PlaceKind {
    PLACE_LIBRARY_FOLDER,
    PLACE_LIBRARY,
    PLACE_MANIFEST, /* a JSON file that names a library, or a folder of them */
} PlaceKind;

/* A variable that lists the places from which a driver is loaded. */
typedef struct PlaceVariable {
    const char *name;
    PlaceKind kind;
    const char *separators;
} PlaceVariable;

/* Ended by one without a name. */
extern const PlaceVariable place_variables[];

/* NULL if the variable is of another kind. */
const PlaceVariable *place_variable_named(const char *name);

Names places_in(Arena *arena, const PlaceVariable *variable, const char *value);

#endif
