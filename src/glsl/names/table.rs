//! What a shader can be fed, and the spellings in use for each. `docs/names.md` prints these tables.

use crate::words::words;

words! {
    /// The words are those that `bind` takes.
    Quantity {
        Position "position", Normal "normal", Uv "uv", Uv2 "uv2", Color "color", Tangent "tangent",
        Bitangent "bitangent",

        Model "model", View "view", Projection "projection", ModelView "model_view", ViewProjection "view_projection",
        ModelViewProjection "model_view_projection", NormalMatrix "normal_matrix",
        WorldNormalMatrix "world_normal_matrix", TextureMatrix "texture_matrix",

        Time "time", Delta "delta", Frame "frame", FrameRate "fps", Resolution "resolution", Viewport "viewport",
        Mouse "mouse", Eye "eye", Near "near", Far "far", Timer "timer", Date "date", ChannelTime "channel_time",
        CameraTarget "camera_target", CameraDistance "camera_distance", One "one",

        Ambient "ambient", LightCount "light_count", LightPosition "light_position", ToLight "to_light",
        LightDirection "light_direction", LightColor "light_color", LightAmbient "light_ambient",
        LightSpecular "light_specular", LightAttenuation "light_attenuation", LightConstant "light_constant",
        LightLinear "light_linear", LightQuadratic "light_quadratic", LightInner "light_cos_inner",
        LightOuter "light_cos_outer", LightExponent "light_exponent",

        MaterialAmbient "material_ambient", AmbientCoefficient "ambient_coefficient",
        Diffuse "diffuse", Specular "specular", Emission "emission",
        Shininess "shininess", Opacity "opacity", DiffuseMap "diffuse_map", SpecularMap "specular_map",
        NormalMap "normal_map", Texture "texture", Noise2 "noise_2d", Noise3 "noise_3d", NoiseOctaves "noise_octaves",

        FogColor "fog_color", FogDensity "fog_density", FogStart "fog_start", FogEnd "fog_finish",
        ClipPlanes "clip_planes",

        AlphaReference "alpha_reference", LineWidth "line_width", OnScreen "on_screen",

        FixedPosition "fixed_position", HalfVector "half_vector", SpotDirection "spot_direction",
        SpotCutoff "spot_cutoff", SpotCosCutoff "spot_cos_cutoff", AmbientProduct "ambient_product",
        DiffuseProduct "diffuse_product", SpecularProduct "specular_product", SceneColor "scene_color",
        FogScale "fog_scale", NormalScale "normal_scale", PointSize "point_size",

        DrawId "draw_id", BaseVertex "base_vertex",
        BaseInstance "base_instance",
    }
}

use Quantity::*;

pub type Table = &'static [(Quantity, &'static str)];

pub const ATTRIBUTES: Table = &[
    (Position, "position pos vertex vert vertices point P coord coord2d coord3d"),
    (Normal, "normal normals norm nor nrm N"),
    (
        Uv,
        "uv uvs uv1 texCoord texCoords texCoord1 textureCoord textureCoords textureCoordinate texturePosition multiTexCoord tex tc st",
    ),
    (Uv2, "uv2 texCoord2 texCoords2 multiTexCoord1 lightmapUV"),
    (Color, "color colors colour col rgb rgba"),
    (Tangent, "tangent tangents tan T"),
    (Bitangent, "bitangent binormal B"),
];

pub const UNIFORMS: Table = &[
    (Model, "model M world modelToWorld objectToWorld transform modelTransform"),
    (View, "view V camera worldToView worldToCamera viewing lookAt"),
    (Projection, "projection proj P perspective cameraToClip viewToClip"),
    (ModelView, "modelView MV MV3x3 worldView modelToCamera modelToView viewModel"),
    (ViewProjection, "viewProjection viewProj VP PV projectionView projView worldToClip"),
    (
        ModelViewProjection,
        "modelViewProjection modelViewProj MVP PVM WVP worldViewProjection worldViewProj modelToClip matrix",
    ),
    (NormalMatrix, "normal N norm normalTransform"),
    (WorldNormalMatrix, "worldNormal modelNormal normalModel"),
    (TextureMatrix, "textureMatrix textureMatrices texMatrix uvMatrix uvTransform"),
    (Time, "time globalTime currentTime elapsedTime seconds timer"),
    (Date, "date"),
    (ChannelTime, "channelTime"),
    (Delta, "delta deltaTime timeDelta dt"),
    (Frame, "frame frameCount frameNumber frameIndex"),
    (FrameRate, "frameRate fps"),
    (Resolution, "resolution imgSize screenSize viewportSize windowSize canvasSize renderSize"),
    (Viewport, "viewport"),
    (Mouse, "mouse mousePos mousePosition"),
    (Eye, "eye eyePos eyePosition viewPos viewPosition camera camPos cameraPos cameraPosition worldCameraPosition"),
    (CameraTarget, "cameraTarget"),
    (CameraDistance, "cameraDistance"),
    (One, "pixelDensity lightIntensity cameraExposure view2d"),
    (Near, "near nearPlane zNear cameraNear cameraNearClip"),
    (Far, "far farPlane zFar cameraFar cameraFarClip"),
    (Ambient, "ambientLight ambientLightColor globalAmbient sceneAmbient"),
    (LightCount, "numLights lightCount nrLights numberOfLights"),
    (LightPosition, "lightPos lightPosition lightPositions lightLocation light"),
    (ToLight, "toLight lightInvDirection"),
    (LightColor, "lightColor lightColors lightColour lightDiffuse lightIntensity Ld"),
    (LightAmbient, "lightAmbient La"),
    (LightSpecular, "lightSpecular Ls"),
    (MaterialAmbient, "materialAmbient"),
    (AmbientCoefficient, "Ka"),
    (Diffuse, "materialDiffuse materialColor diffuseColor objectColor albedo diffuseAlbedo Kd"),
    (Specular, "materialSpecular specularColor specularAlbedo Ks"),
    (Emission, "materialEmission emissiveColor Ke"),
    (Shininess, "shininess materialShininess specularPower"),
    (Opacity, "opacity materialOpacity"),
    (DiffuseMap, "diffuseMap texture_diffuse texture_diffuse1 diffuseTexture diffuseTex albedoMap colorMap"),
    (SpecularMap, "specularMap texture_specular texture_specular1 specularTexture specularTextureSampler"),
    (NormalMap, "normalMap texture_normal texture_normal1 normalTexture normalMapTex normalTextureSampler"),
    (
        Texture,
        "texture texture0 texture1 tex tex0 tex1 map image sampler ourTexture myTextureSampler diffuseTextureSampler colorTex",
    ),
    (Noise2, "Noise2"),
    (Noise3, "Noise3"),
    (NoiseOctaves, "Noise"),
    (FogColor, "fogColor"),
    (FogDensity, "fogDensity"),
    (FogStart, "fogStart fogNear"),
    (FogEnd, "fogEnd fogFar"),
    (ClipPlanes, "clipPlanes clipPlane"),
];

pub const LIGHT_MEMBERS: Table = &[
    (LightPosition, "position pos"),
    (LightDirection, "direction dir spotDirection"),
    (LightColor, "diffuse color colour intensity Ld L"),
    (LightAmbient, "ambient La"),
    (LightSpecular, "specular Ls"),
    (LightAttenuation, "attenuation"),
    (LightConstant, "constant constantAttenuation"),
    (LightLinear, "linear linearAttenuation"),
    (LightQuadratic, "quadratic quadraticAttenuation"),
    (LightInner, "cutOff innerCutOff penumbraCos"),
    (LightOuter, "outerCutOff coneCos spotCosCutoff"),
    (LightExponent, "exponent spotExponent"),
];

pub const MATERIAL_MEMBERS: Table = &[
    (MaterialAmbient, "ambient"),
    (AmbientCoefficient, "Ka"),
    (Diffuse, "diffuse color albedo Kd"),
    (Specular, "specular Ks"),
    (Emission, "emission emissive Ke"),
    (Shininess, "shininess shine Ns specularPower"),
    (Opacity, "opacity alpha"),
    (DiffuseMap, "diffuse diffuseMap texture_diffuse1"),
    (SpecularMap, "specular specularMap texture_specular1"),
    (NormalMap, "normal normalMap texture_normal1"),
];

pub const FOG_MEMBERS: Table = &[
    (FogColor, "color"),
    (FogDensity, "density"),
    (FogStart, "start near minDist"),
    (FogEnd, "end finish far maxDist"),
];

pub const CAMERA_MEMBERS: Table = &[(Eye, "position pos eye"), (Near, "near"), (Far, "far")];

/// What may stand before and after a name without changing its meaning.
pub struct Affixes {
    pub prefixes: &'static str,
    pub suffixes: &'static str,
}

pub const ATTRIBUTE_AFFIXES: Affixes = Affixes {
    prefixes: "a v i gl in attr attrib vs vertex vert vtx mc",
    suffixes: "0 in attr attrib modelspace screenspace",
};
pub const VARYING_AFFIXES: Affixes = Affixes {
    prefixes: "v f g o in out vs fs te frag fragment var varying pass ex our the interp vertex vert",
    suffixes: "0 in out interp varying",
};
pub const UNIFORM_AFFIXES: Affixes =
    Affixes { prefixes: "u i g m in uni uniform mat matrix", suffixes: "matrix mat mtx mat4 uniform" };
