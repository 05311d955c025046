// The state of the fixed pipeline: one white light at the viewer's shoulder, on grey plastic.
// They are uniforms, so that a compiler folds no more than it would in an application.

struct sm4compat_Light {
    vec4 ambient, diffuse, specular, position, halfVector;
    vec3 spotDirection;
    float spotExponent, spotCutoff, spotCosCutoff;
    float constantAttenuation, linearAttenuation, quadraticAttenuation;
};
struct sm4compat_Material { vec4 emission, ambient, diffuse, specular; float shininess; };
struct sm4compat_Product { vec4 ambient, diffuse, specular; };
struct sm4compat_Model { vec4 ambient; };
struct sm4compat_ModelProduct { vec4 sceneColor; };
struct sm4compat_Fog { vec4 color; float density, start, end, scale; };

#define SM4COMPAT_GREY(level) vec4(vec3(level), 1.0)
#define SM4COMPAT_EIGHT(first, other) first, other, other, other, other, other, other, other
#define SM4COMPAT_LIGHT(level) sm4compat_Light(SM4COMPAT_GREY(0.0), SM4COMPAT_GREY(level), SM4COMPAT_GREY(level), vec4(0.48, 0.6, 0.64, 0.0), vec4(0.265, 0.331, 0.906, 0.0), vec3(0.0, 0.0, -1.0), 0.0, 180.0, -1.0, 1.0, 0.0, 0.0)
#define SM4COMPAT_PRODUCT(level) sm4compat_Product(SM4COMPAT_GREY(0.0), SM4COMPAT_GREY(0.8 * level), SM4COMPAT_GREY(0.5 * level))

const int sm4compat_gl_MaxLights = 8;

uniform sm4compat_Light sm4compat_gl_LightSource[8] =
    sm4compat_Light[8](SM4COMPAT_EIGHT(SM4COMPAT_LIGHT(1.0), SM4COMPAT_LIGHT(0.0)));
uniform sm4compat_Product sm4compat_gl_FrontLightProduct[8] =
    sm4compat_Product[8](SM4COMPAT_EIGHT(SM4COMPAT_PRODUCT(1.0), SM4COMPAT_PRODUCT(0.0)));
uniform sm4compat_Material sm4compat_gl_FrontMaterial = sm4compat_Material(
    SM4COMPAT_GREY(0.0), SM4COMPAT_GREY(0.2), SM4COMPAT_GREY(0.8), SM4COMPAT_GREY(0.5), 32.0);
uniform sm4compat_Model sm4compat_gl_LightModel = sm4compat_Model(SM4COMPAT_GREY(0.2));
uniform sm4compat_ModelProduct sm4compat_gl_FrontLightModelProduct =
    sm4compat_ModelProduct(SM4COMPAT_GREY(0.04));
uniform sm4compat_Fog sm4compat_gl_Fog = sm4compat_Fog(SM4COMPAT_GREY(0.5), 0.1, 0.0, 10.0, 0.1);
uniform mat4 sm4compat_gl_TextureMatrix[8] = mat4[8](SM4COMPAT_EIGHT(mat4(1.0), mat4(1.0)));
