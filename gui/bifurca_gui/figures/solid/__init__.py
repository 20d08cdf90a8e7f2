"""3D views as flat vector shapes, with hidden surfaces removed. No OpenGL is involved."""
