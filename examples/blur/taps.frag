#version 330 core
// A tent blur with a fetch for each texel: (2 * RADIUS + 1)^2 of them.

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
    for (int y = -RADIUS; y <= RADIUS; y++) {
        for (int x = -RADIUS; x <= RADIUS; x++)
            color += weight(x) * weight(y) * texture(picture, uv + vec2(x, y) * texel);
    }
}
