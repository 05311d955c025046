#version 100

varying highp vec2 vUv;

void main()
{
    if (distance(vUv * vec2(32, 24), gl_FragCoord.xy) > 0.1)
        discard;
    gl_FragColor = vUv.xyxy;
}
