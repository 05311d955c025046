#version 120

void main()
{
    gl_FragColor = gl_Color * (0.5 + 0.5 * gl_TexCoord[0].s);
}
