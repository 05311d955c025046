#version 330 core
// An instance for each card. Card 0 is the nearest.

uniform vec2 frame_size;
uniform vec2 card_size;
uniform float shift;

flat out float card;

void main()
{
    card = float(BACK_TO_FRONT == 1 ? CARDS - 1 - gl_InstanceID : gl_InstanceID);

    vec2 pixel = card * shift + card_size * vec2(gl_VertexID & 1, gl_VertexID >> 1);
    gl_Position = vec4(2.0 * pixel / frame_size - 1.0, card / float(CARDS) - 0.5, 1.0);
}
