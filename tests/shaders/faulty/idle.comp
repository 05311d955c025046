layout(local_size_x = 4) in;
layout(std430) buffer Data { uint values[4]; };
void main() { if (gl_GlobalInvocationID.x > 9u) values[0] = 1u; }
