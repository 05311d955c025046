#version 330 core
// A highlight from a mipmapped normal map. toksvig.c has the same sums, for the check.

in Surface {
    vec3 position;
    vec3 normal;
    vec2 uv;
} surface;

uniform sampler2D normals;
uniform sampler2D highlights;
uniform float shininess;
uniform vec3 eye;
uniform vec3 light;
uniform vec3 steel;
uniform vec3 copper;

out vec4 color;

// `normal` is a mean of unit vectors, so its length tells how well they agree.
float highlight(vec3 normal, vec3 halfway)
{
#if LOOKED_UP
    // 0 and 1 lie on the centres of the outermost texels.
    vec2 products = vec2(dot(normal, halfway), dot(normal, normal));
    return texture(highlights, (products * float(TABLE_SIZE - 1) + 0.5) / float(TABLE_SIZE)).r;
#else
    float inverse_length = inversesqrt(dot(normal, normal));
    float cosine = max(dot(normal, halfway) * inverse_length, 0.0);
#if COMPUTED
    float factor = 1.0 / (1.0 + shininess * max(inverse_length - 1.0, 0.0));
    return factor * pow(cosine, factor * shininess);
#else
    return pow(cosine, shininess);
#endif
#endif
}

void main()
{
    vec4 texel = texture(normals, surface.uv);
    vec3 halfway = normalize(light + normalize(eye - surface.position));
    vec3 metal = mix(steel, copper, texel.w);
    float diffuse = 0.2 + 0.5 * max(dot(texel.xyz, light), 0.0);

    color = vec4(metal * diffuse + (0.3 + 0.35 * metal) * highlight(texel.xyz, halfway), 1.0);
}
