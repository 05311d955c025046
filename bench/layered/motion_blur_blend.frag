#version 330 core
// A weighted sum of layers: all the poses at once, or the one that is being accumulated.

uniform sampler2DArray poses;
uniform float weights[LAYERS];

out vec4 color;

void main()
{
    color = vec4(0.0);
    for (int layer = 0; layer < LAYERS; layer++)
        color += weights[layer] * texelFetch(poses, ivec3(gl_FragCoord.xy, layer), 0);
}
