layout(local_size_x = 4) in;
layout(std430) buffer Sums { uint first; vec2 sums[]; };

void main()
{
    sums[gl_GlobalInvocationID.x] += vec2(1, sums.length());
}
