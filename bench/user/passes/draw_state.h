/* How the image pass is drawn: its blending, culling, depth test and samples. */
#ifndef BENCH_USER_PASSES_DRAW_STATE_H
#define BENCH_USER_PASSES_DRAW_STATE_H

#include "bench/stage.h"
#include "bench/user/settings.h"

#include <epoxy/gl.h>

typedef struct DrawState {
    bool fullscreen;
    bool blends;
    bool culls;
    bool tests_depth;
    GLuint multisampled; /* a framebuffer, or 0 */
} DrawState;

/* Sets all that stays the same, and switches nothing on. */
DrawState draw_state_create(Stage *stage, const Settings *settings, bool fullscreen);
void draw_state_switch(const DrawState *state, bool on);

/* Binds and clears what the pass draws to; and resolves that into the harness's framebuffer. */
void draw_state_begin(const Stage *stage, const DrawState *state);
void draw_state_end(const Stage *stage, const DrawState *state);

#endif
