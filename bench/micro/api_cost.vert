#version 330 core
// Every constant has an equal part in the colour, so that a change to any one of them shows.

layout(location = 0) in vec2 position;
layout(location = 1) in vec3 paint;

#if BUFFERED
layout(std140) uniform Constants {
    vec4 constants[CONSTANTS];
};
#else
uniform vec4 constants[CONSTANTS];
#endif

flat out vec3 tint;

void main()
{
#if READS_CONSTANTS
    vec3 sum = vec3(0.0);

    for (int i = 0; i < CONSTANTS; i++)
        sum += constants[i].rgb;
#else
    vec3 sum = vec3(CONSTANTS);
#endif

    tint = paint * sum * (float(BRIGHTNESS_PERCENT) / float(100 * CONSTANTS));
    gl_Position = vec4(position, 0.0, 1.0);
}
