"""The centre runs these migrations itself at every start, on the connection that it passes in."""

from alembic import context

from peregon.store.tables import metadata

context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=metadata,
    render_as_batch=True,
)
with context.begin_transaction():
    context.run_migrations()
