/* A perspective camera with y up. */
#ifndef BENCH_SCENE_CAMERA_H
#define BENCH_SCENE_CAMERA_H

#include "bench/scene/vector.h"
#include "bench/stage.h"

typedef struct CameraSpec {
    vec3s eye;
    vec3s target;
    float fov_degrees; /* vertical */
    float near;
    float far;
} CameraSpec;

typedef struct Camera {
    vec3s eye;
    float near;
    float far;
    mat4s view;
    mat4s projection;
    mat4s view_projection;
} Camera;

/* For the stage's aspect ratio. One narrower than 4:3 widens the view to keep its sides. */
Camera camera_create(const Stage *stage, const CameraSpec *spec);

/* From `direction`, a camera that just holds the sphere of `radius` about the origin. */
Camera camera_framing(const Stage *stage, vec3s direction, float radius);

/* The distance along the view axis of a window depth from 0 to 1. */
float camera_distance(const Camera *camera, float depth);

#endif
