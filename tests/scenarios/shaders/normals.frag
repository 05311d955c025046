// No #version line, and no vertex shader of its own.

in vec3 normal;

out vec4 color;

void main()
{
    color = vec4(normalize(normal) * 0.5 + 0.5, 1.0);
}
