/* The program's window or pbuffer. Its context may be of any version, and each call leaves the GL
 * state as it was, pending errors too. */
#ifndef HARNESS_PRELOAD_WINDOW_H
#define HARNESS_PRELOAD_WINDOW_H

#include <stdbool.h>
#include <stdint.h>

/* As a swap names it. */
typedef struct Window {
    void *display;
    void *egl_surface;          /* or else */
    unsigned long glx_drawable; /* this */
} Window;

typedef struct Size {
    int width;
    int height;
} Size;

Size window_size(const Window *window);

/* What a swap would show, as RGBA from the bottom up. The caller frees it. It may be NULL. */
uint8_t *window_read(Size size);

/* Fills it with wipe_color. After a real swap its content would be undefined. */
void window_wipe(void);

#endif
