/** The releases whose API each layer has. The stand-in packages carry these versions. */
export const API_VERSIONS = {
  libxmljs2: '0.37.0',
  libxmljs: '1.0.11',
  'libxmljs-0.19': '0.19.10',
  'node-expat': '2.4.1',
};
