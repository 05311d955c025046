precision mediump float;

uniform vec2 u_resolution, u_mouse;
uniform float u_time;
uniform sampler2D u_buffer0;

void main()
{
#ifdef BUFFER_0
    gl_FragColor = vec4(7.0);
#else
    if (u_resolution != 2.0 * u_mouse || u_time != 1.0 || texture2D(u_buffer0, vec2(0.5)).x != 7.0)
        discard;
    gl_FragColor = gl_FragCoord / u_resolution.x;
#endif
}
