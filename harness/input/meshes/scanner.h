/* Goes through the text of an OBJ or a PLY file word by word, and line by line. */
#ifndef HARNESS_INPUT_MESHES_SCANNER_H
#define HARNESS_INPUT_MESHES_SCANNER_H

#include "harness/input/meshes/plain.h"

/* Set the first two. */
typedef struct Scanner {
    const char *at;
    int line;
    const char *word;
    int length;
} Scanner;

/* False at the end of the line, or at a comment. */
bool scan_word(Scanner *scanner);
void scan_line(Scanner *scanner);
bool scanned_is(const Scanner *scanner, const char *word);

/* The word and the rest of its line, with single spaces. */
void scan_copy_line(Scanner *scanner, Text *plain);

/* A space and the word, if that is a finite number. It takes .5 for 0.5, and a decimal comma, as
 * exporters write it in some locales. */
bool scan_copy_number(const Scanner *scanner, Text *plain);
MeshFlaw scan_no_number(Arena *arena, const Scanner *scanner);

#endif
