/* Drawing for the tessellation shaders of OpenGL 4.0. */
#ifndef BENCH_GEOMETRY_PATCHES_H
#define BENCH_GEOMETRY_PATCHES_H

/* Draws `count` patches of `control_points` vertices each from the vertex array in use, for a
 * program that cuts each into cells x cells quads. */
void patches_draw(int count, int control_points, int cells);

#endif
