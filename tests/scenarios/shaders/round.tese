#version 400 core

layout(triangles) in;

in vec3 position[];

uniform mat4 view_projection;

out vec3 normal;

void main()
{
    normal = normalize(mat3(position[0], position[1], position[2]) * gl_TessCoord);
    gl_Position = view_projection * vec4(normal, 1.0);
}
