// The same picture, without marching the rays that point up.

#include "waves.glsl"

void mainImage(out vec4 color, vec2 pixel)
{
    vec3 ray = ray_through(pixel);

    if (ray.y >= 0.0)
        color = vec4(sky(ray), 1.0);
    else
        color = vec4(water(ray), 1.0);
}
