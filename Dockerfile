FROM python:3.12-slim AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/peregon \
    && /opt/peregon/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.12-slim
COPY --from=build /opt/peregon /opt/peregon
ENV PATH=/opt/peregon/bin:$PATH PEREGON_HOST=0.0.0.0 PEREGON_DATA=/var/lib/peregon
RUN useradd --create-home peregon \
    && install --directory --owner peregon /var/lib/peregon /run/peregon
USER peregon
WORKDIR /home/peregon
RUN peregon example district
EXPOSE 8000
CMD ["peregon", "demo"]
