#version 310 es

layout(location = 0) in vec3 p;
layout(location = 1) in vec2 q;
layout(location = 2) in vec3 r;
in vec3 paint;

layout(std140) uniform Camera { mat4 proj; mat4 View; } camera;
uniform mat4 whole;

flat out int sound;

void main()
{
    gl_Position = camera.proj * camera.View * vec4(p, 1);
    sound = int(q == vec2(1, 0) && r == vec3(0, 0, 1) && distance(paint, 0.75 + 0.25 * p) < 1e-4 &&
                distance(whole * vec4(p, 1), gl_Position) < 1e-4);
}
