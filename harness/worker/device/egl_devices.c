#include "harness/worker/device/egl_devices.h"

#include "harness/worker/device/loaders.h"

#include <stdio.h>
#include <stdlib.h>

/* From EGL_EXT_device_drm_render_node and EGL_EXT_device_persistent_id, which are newer than some
 * headers. */
enum {
    ATTRIBUTE_RENDER_NODE = 0x3377,
    ATTRIBUTE_UUID = 0x335C,
    UUID_BYTES = 16,
};

typedef EGLBoolean (*QueryBinary)(EGLDeviceEXT, EGLint, EGLint, void *, EGLint *);

/* Some drivers call on a display that they do not need, and wait for ever if it hangs. And CUDA
 * would number only the GPUs that its variable leaves, of which EGL's list takes no notice. */
bool egl_load(void)
{
    static bool is_prepared;

    if (!is_prepared) {
        unsetenv("DISPLAY");
        unsetenv("WAYLAND_DISPLAY");
        unsetenv("CUDA_VISIBLE_DEVICES");
        loaders_complete();
        is_prepared = true;
    }
    return epoxy_has_egl();
}

bool egl_has_client_extension(const char *name)
{
    return egl_load() && epoxy_has_egl_extension(EGL_NO_DISPLAY, name);
}

int egl_device_handles(EGLDeviceEXT *handles)
{
    const bool can_list = egl_has_client_extension("EGL_EXT_device_enumeration") ||
                          egl_has_client_extension("EGL_EXT_device_base");
    EGLint count = 0;

    if (!can_list || !egl_has_client_extension("EGL_EXT_platform_device"))
        return 0;

    /* Without a display libepoxy cannot always see client extensions, so it is bypassed. */
    const PFNEGLQUERYDEVICESEXTPROC query =
        (PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT");
    return query && query(MAX_EGL_DEVICES, handles, &count) ? count : 0;
}

static const char *device_text(EGLDeviceEXT handle, EGLint name)
{
    const PFNEGLQUERYDEVICESTRINGEXTPROC query =
        (PFNEGLQUERYDEVICESTRINGEXTPROC)eglGetProcAddress("eglQueryDeviceStringEXT");
    const char *text = query ? query(handle, name) : NULL;

    return text ? text : "";
}

static bool device_has(EGLDeviceEXT handle, const char *extension)
{
    return epoxy_extension_in_string(device_text(handle, EGL_EXTENSIONS), extension);
}

/* The query fails where CUDA's library is not installed. */
static int cuda_index_of(EGLDeviceEXT handle, int otherwise)
{
    const PFNEGLQUERYDEVICEATTRIBEXTPROC query =
        (PFNEGLQUERYDEVICEATTRIBEXTPROC)eglGetProcAddress("eglQueryDeviceAttribEXT");
    EGLAttrib index = 0;

    return query && query(handle, EGL_CUDA_DEVICE_NV, &index) ? (int)index : otherwise;
}

static void read_uuid(EGLDeviceEXT handle, ListedDevice *device)
{
    const QueryBinary query = (QueryBinary)eglGetProcAddress("eglQueryDeviceBinaryEXT");
    unsigned char bytes[UUID_BYTES];
    EGLint size_bytes = 0;

    if (!device_has(handle, "EGL_EXT_device_persistent_id") || !query ||
        !query(handle, ATTRIBUTE_UUID, sizeof bytes, bytes, &size_bytes) ||
        size_bytes != UUID_BYTES)
        return;

    int length = snprintf(device->uuid, sizeof device->uuid, "%s", device->nvidia ? "GPU-" : "");
    for (int i = 0; i < UUID_BYTES; i++)
        length += snprintf(device->uuid + length, sizeof device->uuid - length, "%s%02x",
                           i == 4 || i == 6 || i == 8 || i == 10 ? "-" : "", bytes[i]);
}

int egl_list_devices(ListedDevice *devices)
{
    EGLDeviceEXT handles[MAX_EGL_DEVICES];
    const int count = egl_device_handles(handles);
    int nvidias = 0;

    for (int i = 0; i < count; i++) {
        ListedDevice *device = &devices[i];

        *device = (ListedDevice){.software = device_has(handles[i], "EGL_MESA_device_software"),
                                 .nvidia = device_has(handles[i], "EGL_NV_device_cuda")};
        if (device->nvidia)
            device->cuda_index = cuda_index_of(handles[i], nvidias++);
        if (device_has(handles[i], "EGL_EXT_device_drm_render_node"))
            snprintf(device->node, sizeof device->node, "%s",
                     device_text(handles[i], ATTRIBUTE_RENDER_NODE));
        read_uuid(handles[i], device);
    }
    return count;
}
