// iChannel1 can only be a cube map, and i and o have to start at zero.
void mainImage(out vec4 o, vec2 p)
{
    for (float i; i < 3.; i++)
        o += .1;
    if (iResolution != vec3(32, 24, 1) || iTime != 1. || iFrame != 60 || abs(o.x - .3) > .01 ||
        iChannelResolution[0].x != 256.)
        discard;
    o.xy = texture(iChannel0, p / 256.).xy * texture(iChannel1, p.xyy).xy;
}
