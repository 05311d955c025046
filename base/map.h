/* A hash table from strings to numbers. */
#ifndef BASE_MAP_H
#define BASE_MAP_H

#include "base/memory.h"

enum {
    MAP_ABSENT = -1
};

/* Start with only `arena` set. Keys are not copied, and have to outlive the map. */
typedef struct Map {
    Arena *arena;
    struct MapSlot *slots;
    int capacity;
    int count;
} Map;

int map_get(const Map *map, const char *key);

/* Stores `value` unless the key has one already. Returns the value that the key now has. */
int map_claim(Map *map, const char *key, int value);

#endif
