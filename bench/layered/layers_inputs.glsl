// A vertex of a tinted mesh: see tinted.h.

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in float tint;
