// After the frames 0 to 3, their count is 4 and their sum 6.

out vec4 color;

void main()
{
    color = vec4(0.4, 0.6, gl_FragCoord.x / 32.0, 1.0);
}
