#version 400 core
// One of the 16 control points of a patch.

layout(location = 0) in vec3 position;

out vec3 stored_point;

void main()
{
    stored_point = position;
}
