#include "bench/user/inputs/inputs.h"

#include "bench/user/inputs/samplers.h"
#include "bench/user/inputs/storage.h"
#include "bench/user/inputs/uniforms.h"

Inputs inputs_create(Stage *stage, const UserProgram *program, const Supply *supply)
{
    const Uniforms uniforms = reflect_uniforms(stage->arena, program);
    Inputs inputs = {program, *supply};

    glUseProgram(program->name);
    inputs.stores = storage_attach(stage, supply->stores, program, uniforms);

    /* Textures come first, since other uniforms may hold their sizes. */
    FOR_EACH (const Uniform, uniform, uniforms.items, uniforms.count) {
        if (stage_ok(stage) && !value_type(uniform->type) && !storage_is_image(uniform->type))
            samplers_apply(stage, &inputs, uniform);
    }
    if (stage_ok(stage))
        uniforms_apply(stage, &inputs, uniforms);
    return inputs;
}

void inputs_bind(const Inputs *inputs)
{
    glUseProgram(inputs->program->name);
    for (int unit = 0; unit < inputs->texture_count; unit++) {
        texture_bind(unit, &inputs->textures[unit].texture);
        glBindSampler(unit, inputs->textures[unit].sampler);
    }

    for (int point = 0; point < inputs->block_count; point++)
        glBindBufferBase(GL_UNIFORM_BUFFER, point, inputs->blocks[point]);
    storage_bind(&inputs->stores);
}
