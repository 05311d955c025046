#version 330 core
// Polished metal, which shows the cube map in the direction of the reflected ray.

in Surface {
    vec3 position;
    vec3 normal;
    vec2 uv;
} surface;

uniform samplerCube environment;
uniform vec3 eye;
uniform vec3 reflectance;

out vec4 color;

void main()
{
    vec3 ray = reflect(surface.position - eye, normalize(surface.normal));

    color = vec4(reflectance * texture(environment, ray).rgb, 1.0);
}
