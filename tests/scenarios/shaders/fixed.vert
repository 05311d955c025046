#version 110

void main()
{
    float lit = max(dot(gl_NormalMatrix * gl_Normal, gl_LightSource[0].position.xyz), 0.0);

    gl_FrontColor = gl_Color * gl_FrontMaterial.diffuse * lit;
    gl_TexCoord[0] = gl_MultiTexCoord0;
    gl_Position = ftransform();
}
