#version 330 core
// The same blur in (RADIUS + 1)^2 fetches. Each lies between texels, where the bilinear filter
// gives them their shares. That holds while the frame is the size of the picture.

in vec2 uv;

uniform sampler2D picture;

out vec4 color;

float weight(int offset)
{
    return float(RADIUS + 1 - abs(offset)) / float((RADIUS + 1) * (RADIUS + 1));
}

void main()
{
    vec2 texel = 1.0 / vec2(textureSize(picture, 0));

    color = vec4(0.0);
    for (int y = -RADIUS; y <= RADIUS; y += 2) {
        for (int x = -RADIUS; x <= RADIUS; x += 2) {
            vec2 second = vec2(weight(x + 1), weight(y + 1));
            vec2 both = vec2(weight(x), weight(y)) + second;
            color += both.x * both.y * texture(picture, uv + (vec2(x, y) + second / both) * texel);
        }
    }
}
