// Marches every ray, and then keeps the sky for those that point up.

#include "waves.glsl"

void mainImage(out vec4 color, vec2 pixel)
{
    vec3 ray = ray_through(pixel);

    color = vec4(mix(water(ray), sky(ray), step(0.0, ray.y)), 1.0);
}
