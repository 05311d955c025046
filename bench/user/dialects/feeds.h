/* What the workload has to feed a shader's inputs with, and the names by which shaders usually ask
 * for each. It needs no GL. */
#ifndef BENCH_USER_DIALECTS_FEEDS_H
#define BENCH_USER_DIALECTS_FEEDS_H

#include "bench/user/dialects/declarations.h"

typedef enum Feed {
    /* For attributes, and for the outputs of the built-in vertex shader. */
    FEED_POSITION,
    FEED_NORMAL,
    FEED_UV,
    FEED_COLOR,
    FEED_TANGENT,
    FEED_BITANGENT,
    FEED_PIXEL,
    FEED_SURFACE,
    FEED_INSTANCE,

    /* For matrices. */
    FEED_MODEL,
    FEED_VIEW,
    FEED_PROJECTION,
    FEED_VIEW_PROJECTION,
    FEED_MODEL_VIEW,
    FEED_MODEL_VIEW_PROJECTION,
    FEED_NORMAL_MATRIX,
    FEED_INVERSE_VIEW,
    FEED_INVERSE_PROJECTION,
    FEED_INVERSE_VIEW_PROJECTION,

    /* For other uniforms. */
    FEED_EYE,
    FEED_NEAR,
    FEED_FAR,
    FEED_RESOLUTION,
    FEED_WIDTH,
    FEED_HEIGHT,
    FEED_ASPECT,
    FEED_TIME,
    FEED_TIME_DELTA,
    FEED_FRAME,
    FEED_FRAME_RATE,
    FEED_DATE,
    FEED_SAMPLE_RATE,
    FEED_MOUSE,
    FEED_INSTANCES,

    /* For samplers; the last two also for images and storage buffers, and zero for any uniform. */
    FEED_BUFFER_A,
    FEED_BUFFER_B,
    FEED_BUFFER_C,
    FEED_BUFFER_D,
    FEED_CUBE_A,
    FEED_COMPUTED,
    FEED_NOISE,
    FEED_ZERO,

    FEED_NONE,
} Feed;

extern const Choice feed_choices[];

/* What an input of this name usually gets, or FEED_NONE. Case, underscores and affixes such as
 * u_, a and Matrix do not count. */
Feed feed_of_attribute(const char *name);
Feed feed_of_matrix(const char *name);
Feed feed_of_uniform(const char *name);

/* Bit `feed` is set for each matrix that the code declares by a usual name, and uses. */
unsigned feeds_of_matrices(const char *code, Declarations declarations);

/* What a matrix of this name has to be beside those others: without a view matrix, for one, the
 * projection has to place the camera too. */
Feed feed_of_matrix_among(const char *name, unsigned matrices);

/* The member named "PASS.NAME"; or NULL. */
const Member *family_find_in_pass(Family family, const char *pass, const char *name);

/* The same, or else the one named NAME; or NULL. */
const Member *family_find(Family family, const char *pass, const char *name);

#endif
