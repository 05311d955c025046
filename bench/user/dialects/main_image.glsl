// Follows a Shadertoy shader.

layout(location = 0) out vec4 sm4bench_color;

void main()
{
    vec4 sm4bench_result = vec4(0.0);
    vec2 sm4bench_pixel = gl_FragCoord.xy;

    mainImage(sm4bench_result, sm4bench_pixel);
    sm4bench_color = sm4bench_result;
}
