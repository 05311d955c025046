#version 330 core

layout(location = 0) in ivec3 column_row_radius;

flat out ivec3 crater;

void main()
{
    crater = column_row_radius;
}
