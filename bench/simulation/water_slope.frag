#version 330 core
// The surface's slopes along x and z, from which normals follow. Rows run against z.

uniform sampler2D state;
uniform float slope_scale;

in vec2 uv;

out vec4 slope;

void main()
{
    float along_x = textureOffset(state, uv, ivec2(1, 0)).r -
                    textureOffset(state, uv, ivec2(-1, 0)).r;
    float along_z = textureOffset(state, uv, ivec2(0, -1)).r -
                    textureOffset(state, uv, ivec2(0, 1)).r;

    slope = vec4(slope_scale * vec2(along_x, along_z), 0.0, 0.0);
}
