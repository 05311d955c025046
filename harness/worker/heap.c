#include "harness/worker/heap.h"

#include <limits.h>
#include <malloc.h>

void heap_steady(void)
{
#ifdef __GLIBC__
    enum {
        LARGEST_MMAP_THRESHOLD = 32 << 20
    };

    mallopt(M_TRIM_THRESHOLD, INT_MAX);
    mallopt(M_MMAP_THRESHOLD, LARGEST_MMAP_THRESHOLD);
#endif
}

void heap_trim(void)
{
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}
