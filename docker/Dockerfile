FROM python:3.13-slim AS build
WORKDIR /source
COPY requirements.txt .
RUN python -m venv /opt/noupath \
    && /opt/noupath/bin/pip install --no-cache-dir --requirement requirements.txt
COPY . .
RUN /opt/noupath/bin/pip install --no-cache-dir --no-deps .

FROM python:3.13-slim
RUN useradd --uid 10001 --create-home noupath \
    && install --directory --owner noupath --mode 700 /data /data/backups
COPY --from=build /opt/noupath /opt/noupath
ENV PATH=/opt/noupath/bin:$PATH NOUPATH_HOME=/data PYTHONUNBUFFERED=1
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
ENTRYPOINT ["noupath"]
CMD ["start", "--host", "0.0.0.0", "--no-administrator"]
