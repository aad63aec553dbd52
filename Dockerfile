FROM python:3.11-slim AS build
WORKDIR /source
RUN python -m venv /opt/escapement
COPY requirements.lock .
RUN /opt/escapement/bin/pip install --no-cache-dir -r requirements.lock
COPY . .
RUN /opt/escapement/bin/pip install --no-cache-dir --no-deps .

FROM python:3.11-slim
RUN useradd --create-home --uid 10001 escapement && install -d -o escapement -m 700 /data
COPY --from=build /opt/escapement /opt/escapement
ENV PATH=/opt/escapement/bin:$PATH ESCAPEMENT_DATA_DIR=/data
USER escapement
WORKDIR /data
VOLUME /data
EXPOSE 8000
CMD ["escapement", "serve", "--host", "0.0.0.0", "--port", "8000"]
