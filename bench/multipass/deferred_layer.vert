#version 330 core
// Scenery in layers, from the back to the front. Each is the same scene scaled about the eye, so
// it covers the same pixels as the last one and passes the depth test at all of them.

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 3) in vec4 finish;

uniform mat4 view_projection;
uniform vec3 eye;
uniform int layers;

out Surface {
    vec3 position;
    vec3 normal;
    flat vec4 finish;
} surface;

void main()
{
    float recess = 0.02 * float(layers - 1 - gl_InstanceID);

    surface.position = position + (position - eye) * recess;
    surface.normal = normal;
    surface.finish = finish;
    gl_Position = view_projection * vec4(surface.position, 1.0);
}
