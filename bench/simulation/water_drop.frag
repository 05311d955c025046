#version 330 core
// A dent, added to the heights by blending. The next step turns it into motion.

flat in vec4 drop;

out vec4 change;

void main()
{
    vec2 offset = (gl_FragCoord.xy - drop.xy) / drop.z;
    float fade = max(1.0 - dot(offset, offset), 0.0);

    change = vec4(-drop.w * fade * fade, 0.0, 0.0, 0.0);
}
