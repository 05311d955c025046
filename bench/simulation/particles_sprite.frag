#version 330 core
// Measured from the centre, the glow is the same on a point as on a pair of triangles, however the
// rasteriser rounds their corners.

flat in vec2 center_pixels;
flat in vec3 glow;

uniform float radius_pixels;

out vec4 color;

void main()
{
    vec2 offset = (gl_FragCoord.xy - center_pixels) / radius_pixels;
    float falloff = max(1.0 - dot(offset, offset), 0.0);

    color = vec4(glow * (falloff * falloff), 0.0);
}
