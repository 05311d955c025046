/* A workload's parameter table. Parsing, validation, `list`, the schema and the workload
 * reference all come from it. */
#ifndef BENCH_PARAM_H
#define BENCH_PARAM_H

#include "base/image.h"

#include <stdbool.h>
#include <stddef.h>

/* Each type, with the type of the field that receives its value. A file's is NULL if none is
 * named, or its name is empty. */
typedef enum ParamType {
    PARAM_INT,       /* int */
    PARAM_REAL,      /* double */
    PARAM_BOOL,      /* bool */
    PARAM_CHOICE,    /* an enum: the index into `choices` */
    PARAM_SOURCE,    /* const SourceFile * */
    PARAM_IMAGE,     /* const DeepImage * */
    PARAM_MESH,      /* const Mesh *, fitted to the unit sphere */
    PARAM_SHADERTOY, /* const Shadertoy * */
    PARAM_TRACE,     /* const char *: the name of the file */
    PARAM_COMMAND,   /* const char * */
    PARAM_DEFINES,   /* Family: keys NAME.ANY, each with one line of text */
    PARAM_UNIFORMS,  /* Family: keys NAME.ANY, each with numbers */
    PARAM_TEXTURES,  /* Family: keys NAME.ANY, each with an image */
    PARAM_CHOICES,   /* Family: keys NAME.ANY, each with one of `choices` */
    PARAM_DATA,      /* Family: keys NAME.ANY, each with a DataFile */
    PARAM_NAME,      /* of an entry of a scenario's "cases"; no workload has it */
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
    const char *help;
} Param;

/* The start of a table entry whose key is the name of its field. */
#define PARAM(State, field, param_type)                                                            \
    .name = #field, .type = (param_type), .offset = offsetof(State, field)

typedef struct SourceLine {
    const char *path;
    int number;
} SourceLine;

/* A user's shader with all that it includes, as UTF-8 with \n line ends. */
typedef struct SourceFile {
    const char *path;
    const char *text;
    SourceLine *lines; /* where each line was written; none if they are all the file's own */
    int line_count;
} SourceFile;

enum {
    MEMBER_MAX_NUMBERS = 1024
};

/* Either a table of numbers, row by row, or raw bytes. */
typedef struct DataFile {
    double *numbers;
    int number_count;
    int columns;
    const char *raw; /* NULL for a table */
    size_t raw_bytes;
} DataFile;

/* One key of a family. `name`, the part after the first dot, is a GLSL identifier; or, but for a
 * define, a path such as lights[0].color. */
typedef struct Member {
    const char *name;
    const char *text;
    double *numbers;
    int number_count;
    int choice;
    const DeepImage *image;
    const DataFile *data;
} Member;

typedef struct Family {
    Member *members;
    int count;
} Family;

#endif
