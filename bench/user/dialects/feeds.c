#include "bench/user/dialects/feeds.h"

#include "base/text.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum {
    NAME_BYTES = 128
};

const Choice feed_choices[] = {
    [FEED_POSITION] = {"position", "of the vertex"},
    [FEED_NORMAL] = {"normal", "of the vertex"},
    [FEED_UV] = {"uv", "its texture coordinates"},
    [FEED_COLOR] = {"color", "a pale colour that follows its position"},
    [FEED_TANGENT] = {"tangent", "along u"},
    [FEED_BITANGENT] = {"bitangent", "along v"},
    [FEED_PIXEL] = {"pixel", "uv times the frame's size, from the built-in vertex shader"},
    [FEED_SURFACE] =
        {"surface", "as GLSL Sandbox's surfacePosition: from the middle, in heights of the frame"},
    [FEED_INSTANCE] = {"instance", "gl_InstanceID, from the built-in vertex shader"},
    [FEED_MODEL] = {"model", "the identity"},
    [FEED_VIEW] = {"view", "of a camera that holds what is drawn"},
    [FEED_PROJECTION] = {"projection", "of that camera"},
    [FEED_VIEW_PROJECTION] = {"view_projection", "their product"},
    [FEED_MODEL_VIEW] = {"model_view", "the same as view"},
    [FEED_MODEL_VIEW_PROJECTION] = {"model_view_projection", "the same as view_projection"},
    [FEED_NORMAL_MATRIX] = {"normal_matrix", "turns normals into eye space"},
    [FEED_INVERSE_VIEW] = {"inverse_view", "from eye space to the world"},
    [FEED_INVERSE_PROJECTION] = {"inverse_projection", "from clip space to eye space"},
    [FEED_INVERSE_VIEW_PROJECTION] = {"inverse_view_projection", "from clip space to the world"},
    [FEED_EYE] = {"eye", "where the camera is"},
    [FEED_NEAR] = {"near", "the distance of its near plane"},
    [FEED_FAR] = {"far", "the distance of its far plane"},
    [FEED_RESOLUTION] = {"resolution", "the frame's size in pixels, and 1"},
    [FEED_WIDTH] = {"width", "of the frame"},
    [FEED_HEIGHT] = {"height", "of the frame"},
    [FEED_ASPECT] = {"aspect", "width over height"},
    [FEED_TIME] = {"time", "frame / 60, in seconds"},
    [FEED_TIME_DELTA] = {"time_delta", "1 / 60"},
    [FEED_FRAME] = {"frame", "the parameter"},
    [FEED_FRAME_RATE] = {"frame_rate", "60"},
    [FEED_DATE] = {"date", "year, month, day and second: that time after noon on 1 January 2020"},
    [FEED_SAMPLE_RATE] = {"sample_rate", "44100"},
    [FEED_MOUSE] = {"mouse", "the middle of the frame, in pixels"},
    [FEED_INSTANCES] = {"instances", "the parameter"},
    [FEED_BUFFER_A] = {"buffer_a", "what that pass drew"},
    [FEED_BUFFER_B] = {"buffer_b", "what that pass drew"},
    [FEED_BUFFER_C] = {"buffer_c", "what that pass drew"},
    [FEED_BUFFER_D] = {"buffer_d", "what that pass drew"},
    [FEED_CUBE_A] = {"cube_a", "what that pass drew"},
    [FEED_COMPUTED] = {"computed", "the first image that the compute shader writes"},
    [FEED_NOISE] = {"noise", "random texels or numbers from 0 to 1"},
    [FEED_ZERO] = {"zero", "zeros, or black"},
    {0},
};

/* In lower case, without underscores and affixes. */
static const char *const usual_names[FEED_NONE] = {
    [FEED_POSITION] = "position pos vertex vert vertexposition worldpos worldposition fragpos "
                      "positionmodelspace positionworldspace surfaceposition",
    [FEED_NORMAL] = "normal norm nrm nor normals worldnormal normalmodelspace normalworldspace",
    [FEED_UV] = "uv uvs st tc texcoord texcoords texturecoord texturecoords texturecoordinate "
                "texturecoordinates texcoordinate multitexcoord uvcoord uvcoords tex texpos",
    [FEED_COLOR] = "color colour col frontcolor",
    [FEED_TANGENT] = "tangent tangentmodelspace",
    [FEED_BITANGENT] = "bitangent binormal bitangentmodelspace",
    [FEED_INSTANCE] = "instance instanceid",

    [FEED_MODEL] = "model m world object objecttoworld modeltoworld localtoworld inversemodel "
                   "modelinverse modelinversetranspose worldinversetranspose modeltransform",
    [FEED_VIEW] = "view v worldtoview worldtocamera lookat viewtransform",
    [FEED_PROJECTION] = "projection proj p perspective cameratoclip projectiontransform",
    [FEED_VIEW_PROJECTION] = "viewprojection viewproj vp pv projview projectionview projtrans "
                             "worldtoclip",
    [FEED_MODEL_VIEW] = "modelview mv worldview viewmodel modeltocamera",
    [FEED_MODEL_VIEW_PROJECTION] = "modelviewprojection modelviewproj mvp pvm pmv wvp "
                                   "worldviewprojection worldviewproj projmodelview "
                                   "projectionviewmodel projviewmodel",
    [FEED_NORMAL_MATRIX] = "normal n modelviewinversetranspose normaltransform",
    [FEED_INVERSE_VIEW] = "inverseview invview viewinverse viewinv modelviewinverse "
                          "inversemodelview invmodelview cameratoworld",
    [FEED_INVERSE_PROJECTION] = "inverseprojection invprojection invproj projectioninverse "
                                "projinverse projinv",
    [FEED_INVERSE_VIEW_PROJECTION] = "inverseviewprojection invviewprojection invviewproj invvp "
                                     "viewprojectioninverse modelviewprojectioninverse invmvp",

    [FEED_EYE] = "eye eyepos eyeposition eyeworldpos camera campos camposition camerapos "
                 "cameraposition cameraworldposition viewpos viewposition viewerposition",
    [FEED_NEAR] = "near znear nearplane nearclip cameranear cameranearclip",
    [FEED_FAR] = "far zfar farplane farclip camerafar camerafarclip",
    [FEED_RESOLUTION] = "resolution iresolution v2resolution res screenresolution screensize "
                        "viewportsize windowsize canvassize rendersize",
    [FEED_WIDTH] = "screenwidth viewportwidth windowwidth viewwidth",
    [FEED_HEIGHT] = "screenheight viewportheight windowheight viewheight",
    [FEED_ASPECT] = "aspect aspectratio",
    [FEED_TIME] = "time itime iglobaltime globaltime fglobaltime ftime elapsedtime currenttime "
                  "seconds ichanneltime",
    [FEED_TIME_DELTA] = "timedelta itimedelta deltatime dt",
    [FEED_FRAME] = "frame iframe framecount frameindex framenumber",
    [FEED_FRAME_RATE] = "framerate iframerate",
    [FEED_DATE] = "date idate",
    [FEED_SAMPLE_RATE] = "samplerate isamplerate",
    [FEED_MOUSE] = "mouse mousepos mouseposition",
    [FEED_INSTANCES] = "instances",

    /* On Shadertoy it is zero until the first click. */
    [FEED_ZERO] = "imouse",
};

/* Matrices that are the whole way to clip space, unless another is. */
static const char vague_names[] = "transform transformation matrix mat camera";

typedef struct Affixes {
    const char *prefixes[24]; /* each list is ended by NULL */
    const char *suffixes[12];
} Affixes;

static const Affixes of_attributes = {
    {"",       "sm4bench", "gl",       "a",    "v",        "i",    "f",      "o",
     "in",     "vs",       "fs",       "ex",   "out",      "attr", "attrib", "vert",
     "vertex", "avertex",  "invertex", "frag", "fragment", "pass", "var",    "input"},
    {"", "0", "1", "in", "out", "attr", "attrib", "varying", "vs"},
};

static const Affixes of_matrices = {
    {"", "sm4bench", "gl", "u", "m", "g", "um", "mat", "umat", "matrix", "osg", "p3d", "camera",
     "ucamera"},
    {"", "matrix", "mat", "mtx", "mat4"},
};

static const Affixes of_uniforms = {{"", "sm4bench", "u", "g", "in", "uniform"}, {""}};

static bool is_known_as(const char *name, const Affixes *affixes, const char *names)
{
    char plain[NAME_BYTES];
    size_t length = 0;

    for (; *name && length + 1 < sizeof plain; name++) {
        if (*name != '_' && *name != '.')
            plain[length++] = (char)tolower((unsigned char)*name);
    }
    plain[length] = '\0';

    for (const char *const *suffix = affixes->suffixes; *suffix; suffix++) {
        char stem[NAME_BYTES] = "";

        if (strlen(*suffix) >= length || !text_equal(plain + length - strlen(*suffix), *suffix))
            continue;
        snprintf(stem, sizeof stem, "%.*s", (int)(length - strlen(*suffix)), plain);

        for (const char *const *prefix = affixes->prefixes; *prefix; prefix++) {
            if (text_starts_with(stem, *prefix) && word_is_among(stem + strlen(*prefix), names))
                return true;
        }
    }
    return false;
}

static Feed find(const char *name, const Affixes *affixes, Feed first, Feed last)
{
    for (Feed feed = first; feed <= last; feed++) {
        if (usual_names[feed] && is_known_as(name, affixes, usual_names[feed]))
            return feed;
    }
    return FEED_NONE;
}

Feed feed_of_attribute(const char *name)
{
    return find(name, &of_attributes, FEED_POSITION, FEED_INSTANCE);
}

Feed feed_of_matrix(const char *name)
{
    /* The prefix m would make the model-view matrix `mv` a view matrix, and `mvp` likewise. */
    const Feed product = find(name, &of_matrices, FEED_MODEL_VIEW, FEED_MODEL_VIEW_PROJECTION);
    return product != FEED_NONE
               ? product
               : find(name, &of_matrices, FEED_MODEL, FEED_INVERSE_VIEW_PROJECTION);
}

Feed feed_of_uniform(const char *name)
{
    return find(name, &of_uniforms, FEED_EYE, FEED_ZERO);
}

unsigned feeds_of_matrices(const char *code, Declarations declarations)
{
    unsigned matrices = 0;

    FOR_EACH (const Declaration, declaration, declarations.items, declarations.count) {
        if (!text_starts_with(declaration->type, "mat4") || !declared_as(declaration, "uniform"))
            continue;

        const Feed feed = feed_of_matrix(declaration->name);
        if (feed != FEED_NONE && source_uses(code, declaration->name))
            matrices |= 1U << feed;
    }
    return matrices;
}

Feed feed_of_matrix_among(const char *name, unsigned matrices)
{
    const bool projects = matrices & (1U << FEED_PROJECTION | 1U << FEED_VIEW_PROJECTION |
                                      1U << FEED_MODEL_VIEW_PROJECTION);
    const bool views = matrices & (1U << FEED_VIEW | 1U << FEED_MODEL_VIEW);
    const bool in_world = (matrices & 1U << FEED_MODEL) && !(matrices & 1U << FEED_MODEL_VIEW);
    const Feed feed = feed_of_matrix(name);

    if (feed == FEED_NONE && is_known_as(name, &of_matrices, vague_names))
        return projects ? FEED_MODEL : FEED_MODEL_VIEW_PROJECTION;
    if (feed == FEED_PROJECTION && !views)
        return FEED_VIEW_PROJECTION;
    return feed == FEED_NORMAL_MATRIX && in_world ? FEED_MODEL : feed;
}

const Member *family_find_in_pass(Family family, const char *pass, const char *name)
{
    const size_t length = strlen(pass);

    FOR_EACH (const Member, member, family.members, family.count) {
        if (text_starts_with(member->name, pass) && member->name[length] == '.' &&
            text_equal(member->name + length + 1, name))
            return member;
    }
    return NULL;
}

const Member *family_find(Family family, const char *pass, const char *name)
{
    const Member *own = family_find_in_pass(family, pass, name);

    for (int i = 0; !own && i < family.count; i++) {
        if (text_equal(family.members[i].name, name))
            return &family.members[i];
    }
    return own;
}
