#version 330 core
// An instance for each volume.

layout(location = 0) in vec3 position;

uniform mat4 view_projection;
uniform vec3 eye;
uniform vec4 volumes[MAX_VOLUMES]; // centre and radius

out vec3 from_eye;

void main()
{
    vec4 volume = volumes[gl_InstanceID];
    vec3 world = volume.xyz + position * volume.w;

    from_eye = world - eye;
    gl_Position = view_projection * vec4(world, 1.0);
}
