/* The processes that this one starts, and all that those start in turn. */
#ifndef HARNESS_IO_SYSTEM_DESCENDANTS_H
#define HARNESS_IO_SYSTEM_DESCENDANTS_H

/* From now on, one that loses its parent becomes this process's child. */
void descendants_adopt(void);

/* Kills and reaps them all, if descendants_adopt has been called. */
void descendants_end(void);

#endif
