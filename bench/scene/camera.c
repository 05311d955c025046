#include "bench/scene/camera.h"

Camera camera_create(const Stage *stage, const CameraSpec *spec)
{
    const float aspect = (float)stage->width / (float)stage->height;
    const float widening = fmaxf(1, 4 / (3 * aspect));
    const float fov = 2 * atanf(tanf(glm_rad(spec->fov_degrees) / 2) * widening);
    Camera camera = {
        .eye = spec->eye,
        .near = spec->near,
        .far = spec->far,
        .view = glms_lookat(spec->eye, spec->target, v3(0, 1, 0)),
        .projection = glms_perspective(fov, aspect, spec->near, spec->far),
    };

    camera.view_projection = glms_mat4_mul(camera.projection, camera.view);
    return camera;
}

Camera camera_framing(const Stage *stage, vec3s direction, float radius)
{
    const float fov_degrees = 35;
    const float distance = radius / sinf(glm_rad(fov_degrees) / 2);
    const CameraSpec spec = {
        .eye = glms_vec3_scale_as(direction, distance),
        .fov_degrees = fov_degrees,
        .near = distance - 2 * radius,
        .far = distance + 4 * radius,
    };
    return camera_create(stage, &spec);
}

float camera_distance(const Camera *camera, float depth)
{
    return camera->near * camera->far / (camera->far - depth * (camera->far - camera->near));
}
