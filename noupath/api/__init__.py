"""What every API view shares: tokens, permissions, strict input, paging, errors and the schema."""
