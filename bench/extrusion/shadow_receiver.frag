#version 330 core

in Surface {
    vec3 position;
    vec3 normal;
    vec2 uv;
} surface;

uniform vec3 albedo;
uniform vec3 sky_color;
uniform vec3 light_color; // black in the ambient pass
uniform vec3 light_direction;

out vec4 color;

void main()
{
    vec3 normal = normalize(surface.normal);
    vec3 ambient = sky_color * (1.0 + 0.35 * normal.y);

    color = vec4(albedo * (ambient + light_color * max(dot(normal, light_direction), 0.0)), 1.0);
}
