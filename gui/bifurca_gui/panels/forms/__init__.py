"""Forms, made from the metadata of a model's fields."""
