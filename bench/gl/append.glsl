// Makes room in a list that many invocations add to at once. The shader has declared the list's
// length as `list_length` in a storage buffer. A group adds up its needs first, since atomic
// operations on one address in memory take their turns.

shared uint group_items;
shared uint group_first;

// Returns the first of `items` places. Every invocation of a group has to call it, once.
uint append(uint items)
{
    if (gl_LocalInvocationIndex == 0u)
        group_items = 0u;
    memoryBarrierShared();
    barrier();

    uint within_group = atomicAdd(group_items, items);
    memoryBarrierShared();
    barrier();

    if (gl_LocalInvocationIndex == 0u)
        group_first = atomicAdd(list_length, group_items);
    memoryBarrierShared();
    barrier();

    return group_first + within_group;
}
