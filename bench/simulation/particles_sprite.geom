#version 330 core
// Makes each spark of the list into a pair of triangles. Emitters are not drawn.

layout(points) in;
layout(triangle_strip, max_vertices = 4) out;

#include "simulation/particles_sprite.glsl"

in Stored {
    vec4 place;
    vec4 motion;
} stored[];

void main()
{
    if (stored[0].place.w < 0.0)
        return;

    vec4 clip = view_projection * vec4(stored[0].place.xyz, 1.0);
    vec2 reach = 2.0 * radius_pixels / viewport_pixels * clip.w;
    vec2 center = window_position(clip);
    vec3 color = spark_glow(stored[0].place.w, int(stored[0].motion.w));

    for (int corner = 0; corner < 4; corner++) {
        vec2 side = vec2(corner & 1, corner >> 1) * 2.0 - 1.0;

        gl_Position = vec4(clip.xy + side * reach, clip.zw);
        center_pixels = center;
        glow = color;
        EmitVertex();
    }
}
