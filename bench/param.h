/* A workload's parameter table. Parsing, validation, `list`, the schema and the workload
 * reference all come from it. */
#ifndef BENCH_PARAM_H
#define BENCH_PARAM_H

#include "base/image.h"

#include <stdbool.h>
#include <stddef.h>

/* Each type, with the type of the field that receives its value. */
typedef enum ParamType {
    PARAM_INT,      /* int */
    PARAM_REAL,     /* double */
    PARAM_BOOL,     /* bool */
    PARAM_CHOICE,   /* an enum: the index into `choices` */
    PARAM_SOURCE,   /* const SourceFile *, NULL if no file is named */
    PARAM_IMAGE,    /* const DeepImage *, NULL if no file is named */
    PARAM_DEFINES,  /* Family: keys NAME.ANY, each with one line of text */
    PARAM_UNIFORMS, /* Family: keys NAME.ANY, each with 1 to 16 numbers */
    PARAM_TEXTURES, /* Family: keys NAME.ANY, each with an image */
    PARAM_MESH,     /* const Mesh *, fitted to the unit sphere; NULL if no file is named */
} ParamType;

typedef struct Choice {
    const char *name;
    const char *help;
} Choice;

typedef struct Param {
    const char *name; /* NULL ends a table */
    ParamType type;
    size_t offset;  /* of the field in the workload's state */
    double initial; /* the default: a number, a truth value or a choice's index */
    double min;
    double max;
    const Choice *choices; /* ended by a NULL name */
    bool required;         /* a file that has to be named */
    const char *help;
} Param;

/* The start of a table entry whose key is the name of its field. */
#define PARAM(State, field, param_type)                                                            \
    .name = #field, .type = (param_type), .offset = offsetof(State, field)

/* A user's text file, as UTF-8 with \n line ends. */
typedef struct SourceFile {
    const char *path;
    const char *text;
} SourceFile;

enum {
    MEMBER_MAX_NUMBERS = 16
};

/* One key of a family. `name`, the part after the dot, is a GLSL identifier. */
typedef struct Member {
    const char *name;
    const char *text;
    double numbers[MEMBER_MAX_NUMBERS];
    int number_count;
    const DeepImage *image;
} Member;

typedef struct Family {
    Member *members;
    int count;
} Family;

#endif
