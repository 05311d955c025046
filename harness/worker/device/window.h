/* A GLFW window with a current core context of OpenGL 3.3 or later. */
#ifndef HARNESS_WORKER_DEVICE_WINDOW_H
#define HARNESS_WORKER_DEVICE_WINDOW_H

#include "bench/stage.h"
#include "harness/worker/device/platform.h"

typedef struct GLFWwindow Window;

/* With a title it is shown, at the stage's size; without one it stays hidden. It lasts until the
 * process ends. NULL after failing the stage. */
Window *window_open(Stage *stage, Api api, const char *title);

/* Shows the stage's framebuffer, and leaves the GL state as it was. Returns false once the user
 * has closed the window, or pressed Escape or Q. */
bool window_present(Window *window, const Stage *stage);

#endif
