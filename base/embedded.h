/* The shaders, scenarios, published figures and styles that are built into the program. */
#ifndef BASE_EMBEDDED_H
#define BASE_EMBEDDED_H

typedef struct EmbeddedFile {
    const char *path; /* from the root of the source tree */
    const char *text;
} EmbeddedFile;

/* Sorted by path and ended by a NULL path. scripts/embed.sh generates it. */
extern const EmbeddedFile embedded_files[];

/* The text of the file `folder`/`name`, or NULL. */
const char *embedded_text(const char *folder, const char *name);

#endif
