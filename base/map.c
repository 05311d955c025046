#include "base/map.h"

#include "base/text.h"

typedef struct MapSlot {
    const char *key;
    int value;
} MapSlot;

static MapSlot *slot_for(const Map *map, const char *key)
{
    size_t index = hash_text(HASH_START, key) % map->capacity;

    while (map->slots[index].key && !text_equal(map->slots[index].key, key))
        index = (index + 1) % map->capacity;
    return &map->slots[index];
}

static void grow(Map *map)
{
    const Map old = *map;

    map->capacity = 2 * old.capacity + 31;
    map->slots = arena_alloc(map->arena, map->capacity, sizeof *map->slots);
    for (int i = 0; i < old.capacity; i++) {
        if (old.slots[i].key)
            *slot_for(map, old.slots[i].key) = old.slots[i];
    }
}

int map_get(const Map *map, const char *key)
{
    const MapSlot *slot = map->count ? slot_for(map, key) : NULL;
    return slot && slot->key ? slot->value : MAP_ABSENT;
}

int map_claim(Map *map, const char *key, int value)
{
    if (2 * map->count >= map->capacity)
        grow(map);

    MapSlot *slot = slot_for(map, key);
    if (!slot->key) {
        *slot = (MapSlot){key, value};
        map->count++;
    }
    return slot->value;
}
