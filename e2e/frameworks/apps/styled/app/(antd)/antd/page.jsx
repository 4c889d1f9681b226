'use client';
import { CheckOutlined, CloseOutlined } from '@ant-design/icons';
import {
  Alert,
  Card,
  Carousel,
  Col,
  Collapse,
  Descriptions,
  Layout,
  Menu,
  Rate,
  Row,
  Space,
  Statistic,
  Steps,
  Table,
  Tabs,
  Tag,
  Timeline,
  Typography,
} from 'antd';
import { FERRIES, SLIDES } from '../../../data';

const COLUMNS = [
  { title: 'Route', dataIndex: 'route' },
  {
    title: 'Fare',
    children: [
      { title: 'Adult', dataIndex: 'adult' },
      { title: 'Child', dataIndex: 'child' },
    ],
  },
  { title: 'Cars', dataIndex: 'cars', render: (cars) => (cars ? <CheckOutlined /> : <CloseOutlined />) },
];

export default function Page() {
  return (
    <Layout>
      <Layout.Header>
        <Menu mode="horizontal" items={[{ key: 'home', label: 'Site chrome' }]} />
      </Layout.Header>
      <Layout.Content>
        <Typography.Title>Ferries</Typography.Title>
        <Typography.Paragraph>
          Day return <Typography.Text delete>30 €</Typography.Text> 22 €
        </Typography.Paragraph>
        <Row>
          <Col xs={24} md={0}>
            Unseen on a desk
          </Col>
          <Col xs={0} md={24}>
            Call us on weekdays
          </Col>
        </Row>
        <Statistic title="Bicycles" prefix="$" value={1205.5} precision={2} />
        <Rate disabled allowHalf value={3.5} />
        <Space>
          <Tag>Dogs welcome</Tag>
          <Tag>Step free</Tag>
        </Space>
        <Alert type="warning" showIcon title="Gales stop all sailings" />
        <Carousel dots={false}>
          {SLIDES.map((slide) => (
            <p key={slide}>{slide}</p>
          ))}
        </Carousel>
        <Collapse
          items={[{ key: 'luggage', label: 'How much luggage?', children: 'Two bags each', forceRender: true }]}
        />
        <Tabs
          items={[
            { key: 'summer', label: 'Summer', children: 'Hourly sailings' },
            { key: 'winter', label: 'Winter', children: 'Twice daily', forceRender: true },
          ]}
        />
        <Steps current={0} items={[{ title: 'Choose' }, { title: 'Pay' }]} />
        <Card title="Crew">
          <Descriptions items={[{ key: 'skipper', label: 'Skipper', children: 'On the bridge' }]} />
        </Card>
        <Timeline items={[{ content: 'Boarding opens' }, { content: 'Ropes off' }]} />
        <Table columns={COLUMNS} dataSource={FERRIES} scroll={{ y: 240 }} pagination={false} />
      </Layout.Content>
    </Layout>
  );
}
