#version 330 core
// One point for each row of cells of each patch. It has no attributes: its number says it all.

flat out int row_number;

void main()
{
    row_number = gl_VertexID;
}
