/* What a Shadertoy export holds. */
#ifndef BENCH_USER_SHADERTOY_H
#define BENCH_USER_SHADERTOY_H

#include "bench/param.h"

enum {
    SHADERTOY_CHANNELS = 4,
    SHADERTOY_BUFFERS = 4
};

extern const char *const shadertoy_channel_names[SHADERTOY_CHANNELS];

typedef enum Filter {
    FILTER_LINEAR,
    FILTER_NEAREST,
    FILTER_MIPMAP,
} Filter;

typedef enum Wrap {
    WRAP_CLAMP,
    WRAP_REPEAT,
} Wrap;

typedef enum ChannelShape {
    CHANNEL_FLAT,
    CHANNEL_CUBE,
    CHANNEL_VOLUME,
} ChannelShape;

typedef enum ChannelSource {
    CHANNEL_EMPTY, /* nothing is connected, or a keyboard, of which no key is down */
    CHANNEL_BUFFER,
    CHANNEL_MEDIA, /* a picture, a video or sound */
} ChannelSource;

typedef struct ShadertoyInput {
    ChannelSource source;
    ChannelShape shape;
    int buffer;             /* 0 for Buffer A */
    const char *media;      /* the name of its file */
    const DeepImage *image; /* if that was found beside the export */
    Filter filter;
    Wrap wrap;
    bool upside_down;
    bool srgb;
} ShadertoyInput;

typedef struct ShadertoyPass {
    const SourceFile *source; /* NULL if there is no such pass */
    ShadertoyInput inputs[SHADERTOY_CHANNELS];
} ShadertoyPass;

typedef struct Shadertoy {
    const SourceFile *common;
    ShadertoyPass buffers[SHADERTOY_BUFFERS];
    ShadertoyPass image;
} Shadertoy;

#endif
