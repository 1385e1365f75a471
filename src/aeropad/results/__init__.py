"""Result files, the page kit and exported code. Nothing here computes physics."""
