/* The ways in which the saboteur's driver misbehaves. main.c lists the variables that ask for them.
 */
#ifndef TESTS_PROGRAMS_SABOTEUR_SABOTEUR_H
#define TESTS_PROGRAMS_SABOTEUR_SABOTEUR_H

#include "bench/workload.h"

#include <epoxy/egl.h>
#include <epoxy/gl.h>

/* The driver's own function, in place of ours. */
#define REAL(type, name) ((type)eglGetProcAddress(#name))

void drop_work_install(const Stage *stage);

void distrust_memos(Stage *stage);

void gpu_habits_install(void);
void gpu_habits_enter_case(void);

void nvidia_habits_install(void);

#endif
