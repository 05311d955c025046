#version 330 core
// Stops at eye space, where the geometry shader can still measure lengths and angles.

layout(location = 0) in vec3 position;

uniform mat4 view;

void main()
{
    gl_Position = view * vec4(position, 1.0);
}
